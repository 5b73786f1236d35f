"""Many stations together: the index-flood method, the unified record, and values between stations."""
