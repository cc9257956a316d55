"""Models in files: native JSON, Open-PSA XML and tables. Begin with `files`."""
