"""Mail that waits for the mail server, if there is one."""
