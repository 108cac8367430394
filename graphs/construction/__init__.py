"""From the caller's ends and labels to a graph's sorted arrays."""
