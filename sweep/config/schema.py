"""The JSON Schema of a config, from the models that check one."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from sweep.config.loading import Config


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
    schema = Config.model_json_schema(schema_generator=_ForToml)
    heading = {"$schema": _ForToml.schema_dialect, "title": "shear-sweep config"}
    return json.dumps(heading | schema | heading, indent=1) + "\n"
