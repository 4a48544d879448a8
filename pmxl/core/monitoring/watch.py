from pmxl.core.monitoring.selection import FEW_FAILURES as FEW_FAILURES  # FORWARD
