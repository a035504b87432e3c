"""Where the actuary writes: JupyterLab and the preview."""
