"""The topics, services and actions that users see."""
