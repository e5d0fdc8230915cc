"""Networks: nodes, demand and distances."""
