"""IRP Lab: the Inventory Routing Problem, solved and shown."""
