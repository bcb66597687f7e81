"""A NAO under NAOqi, through libqi."""
