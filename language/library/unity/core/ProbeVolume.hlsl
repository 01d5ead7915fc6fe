// This header serves a feature that is off.
