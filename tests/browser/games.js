// Small games whose answers can be worked out on paper.

/** Alone each firm would make 4. The contract takes the supplier to 6, and the rival's best reply is 3. */
export const duopoly = {
  name: "duopoly",
  parameters: { demand: 12 },
  players: [
    {
      name: "supplier",
      variables: ["output"],
      preferences: [
        { name: "contract", satisfy: "output >= 6" },
        { name: "profit", maximize: "output * (demand - output - rival.output)" },
      ],
    },
    {
      name: "rival",
      variables: ["output"],
      preferences: [{ name: "profit", maximize: "output * (demand - output - supplier.output)" }],
    },
  ],
};

/** The runner goes 2 along x in each of 4 steps, and ends 2 short of its goal. The post stays 6 along y from it. */
export const sprint = {
  name: "sprint",
  horizon: 4,
  dt: 1,
  minDistance: 3,
  players: [
    {
      name: "runner",
      dynamics: "singleIntegrator",
      initialState: { px: 0, py: 0 },
      constraints: [{ name: "top speed", require: "vx <= 2" }],
      preferences: [
        { name: "goal", satisfy: "px >= 10", at: "final" },
        { name: "effort", minimize: "vx^2 + vy^2" },
      ],
    },
    {
      name: "post",
      dynamics: "singleIntegrator",
      initialState: { px: 0, py: 6 },
      preferences: [{ name: "rest", minimize: "vx^2 + vy^2" }],
    },
  ],
};

/** It sells all that it may in each of four steps, so a unit more would earn that step's tariff. */
export const seller = {
  horizon: 4,
  dt: 2,
  parameters: { tariff: [1, 4, 2, 3] },
  players: [
    {
      name: "hydroelectric_station",
      dynamics: { controls: ["sold_over_the_northern_line"] },
      constraints: ["sold_over_the_northern_line<=5"],
      preferences: [{ name: "income from all sales", maximize: "tariff * sold_over_the_northern_line" }],
    },
  ],
};

/** Has one equilibrium at x = −1 and one at x = 1. */
export const twoWells = {
  players: [
    { name: "ball", variables: ["x"], constraints: ["-2 <= x <= 2"], preferences: [{ minimize: "(x^2 - 1)^2" }] },
  ],
};
