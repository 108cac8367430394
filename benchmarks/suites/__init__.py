"""The asv suites. They come from the working tree, and run against any installed commit.

asv installs the versions of `constraints.txt`, and shares the machine's cache of compiled kernels.
On a new machine it records a description without asking, which `asv machine` changes. The
dashboard's thumbnails show history, and are empty until there are two commits.
"""
