"""From a figure's description to its picture."""
