import os

# These tests install and uninstall pmxl for the current user, so only .ci/windows asks for them.
collect_ignore_glob = [] if "PMXL_WINDOWS_ZIP" in os.environ else ["test_*.py"]
