"""Every member of a study under all its checks: as rows, a workbook, or calculations."""
