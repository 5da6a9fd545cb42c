"""Starting JupyterLab."""
