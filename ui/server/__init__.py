"""What serving many visitors takes: settings, worker processes, uploads and static files."""
