"""Networks, requests, results and studies. It knows nothing of HTTP, SQL or file formats."""
