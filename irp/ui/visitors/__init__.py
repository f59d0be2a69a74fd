"""What a visitor has, and how it is kept: on the server, in the address bar and in a file."""
