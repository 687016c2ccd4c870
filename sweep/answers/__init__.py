"""What users ask of a study or a store."""
