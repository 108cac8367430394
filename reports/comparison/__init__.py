"""Two studies of the same graphs, before and after a change: `mwmlab compare`."""
