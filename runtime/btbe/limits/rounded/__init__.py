"""The limits and the time to signal when times are rounded to a grid."""
