"""The ribbon and the menu. Each entry asks what it needs, calls one action, and shows what that gives."""
