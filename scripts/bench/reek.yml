# Reek's defaults, whatever the project's own configuration says.
detectors: {}
