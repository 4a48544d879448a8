"""The named life distributions, a file each."""
