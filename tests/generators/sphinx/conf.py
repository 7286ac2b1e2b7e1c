project = "Quay notes"
author = "Ada"
extensions = ["sphinx_design"]
html_baseurl = "https://example.org/"
numfig = True
