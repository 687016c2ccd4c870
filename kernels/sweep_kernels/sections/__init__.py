"""Properties, shear rigidity and stresses of cross-sections. Heights count from the bottom."""
