"""The typefaces, and the setting of tables in them, which every output shares."""
