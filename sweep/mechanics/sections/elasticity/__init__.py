"""Any cross-section's rigidities and stresses, from Saint-Venant's flexure problem."""
