"""The JSON Schema of a config, from the models that check one."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from sweep.inputs.config import Config
from sweep.inputs.keys.key_types import swept
from sweep.inputs.readers.schedules import Rows
from sweep.units import DIMENSIONS


class _Whole(Config):
    __doc__ = Config.__doc__

    parameters: dict[str, Any] | None = None
    rows: Rows | None = None


class _ForToml(GenerateJsonSchema):
    """TOML has no null, and an editor shows a key's own name better than a title made from it."""

    def nullable_schema(self, schema: Any) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def schema_text() -> str:
    """The schema, as JSON. It checks keys and types; units and sizes are checked on loading."""
    schema = _Whole.model_json_schema(schema_generator=_ForToml)
    heading = {"$schema": _ForToml.schema_dialect, "title": "shear-sweep config"}
    # The schema of a value, list or range is long and common, so each is stated once.
    shared = {name: swept(name)[1].json_schema for name in (*DIMENSIONS, "spread_load")}
    used: dict[str, Any] = {}
    schema = _with_references(schema, shared, used)
    schema["$defs"] |= used
    return json.dumps(heading | schema | heading, indent=1) + "\n"


def _with_references(part: Any, shared: dict[str, Any], used: dict[str, Any]) -> Any:
    if isinstance(part, list):
        return [_with_references(entry, shared, used) for entry in part]
    if not isinstance(part, dict):
        return part
    for name, definition in shared.items():
        if part.get("anyOf") == definition["anyOf"]:
            used[name] = definition
            return {"$ref": f"#/$defs/{name}"} | {k: v for k, v in part.items() if k != "anyOf"}
    return {key: _with_references(value, shared, used) for key, value in part.items()}
