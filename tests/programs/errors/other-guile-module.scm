(use-modules (ice-9 regex))
