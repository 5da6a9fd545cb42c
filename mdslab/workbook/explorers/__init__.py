"""Explorers: figures with controls, which Python draws again whenever a control moves."""
