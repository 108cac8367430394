"""Our own solvers, `exact` and `certified`, and the plan that picks a route for them."""
