"""From [parameters], [rows] and the tables that name them to a study with designs."""
