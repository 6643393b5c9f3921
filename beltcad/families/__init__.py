"""The four shapes of belt, behind one interface."""
