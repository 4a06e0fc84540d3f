"""What nbconvert, papermill and nbgrader need in order to work with the kernels."""
