"""The steps of a generation, but for the VNS. None of them tries a change in order to keep it if it pays."""
