"""The Acoustic Workbench's filter request: a JSON body with conditions, sorting, paging and projection."""
