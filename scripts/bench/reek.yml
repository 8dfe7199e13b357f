# Reek's defaults, whatever the project's own configuration says. It refuses a file that sets nothing.
detectors:
  UtilityFunction:
    enabled: true
