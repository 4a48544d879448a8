from pmxl.records.tables.options import FileOptions as Reading  # FORWARD

__all__ = ["Reading"]
