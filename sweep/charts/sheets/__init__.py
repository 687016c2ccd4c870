"""The page that a chart is drawn on, which fits itself to any size."""
