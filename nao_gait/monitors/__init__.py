"""Small readers of what the estimates cannot explain. Each says what is wrong as a typed finding."""
