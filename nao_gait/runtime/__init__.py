"""Starting, hosting and ending the nodes, and clients that drive them."""
