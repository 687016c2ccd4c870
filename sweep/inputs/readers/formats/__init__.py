"""File formats: from text, workbooks and JSON to rows of cells, and TOML to a dict."""
