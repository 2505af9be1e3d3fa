"""What hosting needs: limits, caches, static files and start-up."""
