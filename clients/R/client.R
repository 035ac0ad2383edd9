# The client is one file, which also works without being installed.
sys.source("lundberg.R", envir = environment())
