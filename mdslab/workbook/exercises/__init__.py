"""The right answers and known slips, a module for each chapter. Stored notebooks use the names."""
