/** The limits, sliders and units of the properties that every kind of material node has. */
export const ranges = {
  density: { min: 1, max: 1e5, slider: [50, 8000], logarithmic: true, unit: 'kg/m³' },
  youngsModulus: {
    above: 0,
    max: 1e12,
    slider: [1e3, 1e8],
    logarithmic: true,
    unit: 'Pa',
    label: "Young's modulus",
  },
  poissonRatio: { min: 0, max: 0.49, slider: [0, 0.49], label: "Poisson's ratio" },
} as const;
