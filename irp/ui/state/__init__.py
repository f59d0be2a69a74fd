"""The state: a visitor's stored work, a tab's pages and their addresses, and the controls that change them."""
