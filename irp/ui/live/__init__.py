"""Parts of a page that change while work goes on."""
