"""The parts of `schedules`: its headings, its rows, and the values in its columns."""
