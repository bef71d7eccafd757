import type { Option, Usage } from "../command.ts"

/** The options of every command. */
export const commonOptions: Readonly<Record<string, Option>> = {
  json: { summary: "Print one JSON value on stdout, and nothing else" },
  help: { summary: "Show this text" },
}

const folderOptions: Readonly<Record<string, Option>> = {
  out: { value: "DIR", summary: "Write to this folder, not to a new one under results/" },
  overwrite: { summary: "Replace the results that --out already holds" },
}

/** Every command. Each has its own file, which is loaded only when it is called. */
export const commands: Readonly<Record<string, Usage>> = {
  run: {
    summary: "Run the simulation of a config file, and write its results",
    operands: ["FILE"],
    options: {
      scheme: { value: "ID", summary: "Use this scheme of the catalogue in place of the config's" },
      space: { value: "NAME", summary: "Run the scheme on this space" },
      ...folderOptions,
      resume: { summary: "Go on from the checkpoint in --out, or in the last folder under results/" },
      from: { value: "DIR", summary: "Start a new run from the last fields of an earlier one, interpolated" },
      threads: {
        value: "N",
        summary: "Use at most this many threads (default: one for each core, or for each MPI rank)",
      },
      "no-report": { summary: "Draw nothing: no report.html and no pictures" },
    },
    distributed: true,
    load: () => import("./run.ts"),
  },
  list: {
    summary: "List the schemes and the parts that they are made of, with those of installed plugins",
    operands: [],
    options: {},
    load: () => import("./list.ts"),
  },
  explain: {
    summary: "Show a scheme's stages, equations, parts, claims and source",
    operands: ["ID|FILE"],
    options: { space: { value: "NAME", summary: "Show the scheme on this space" } },
    load: () => import("./explain.ts"),
  },
  conform: {
    summary: "Measure schemes and plugins against their claims; by default, the whole catalogue",
    operands: [],
    rest: "ID|FILE",
    options: {
      space: { value: "NAME", summary: "Check on this space only" },
      quick: { summary: "Take smaller problems, and leave out the slowest checks" },
      markdown: { summary: "Print the matrix of schemes and spaces as a Markdown page" },
      html: { summary: "Also write the matrix of schemes, spaces and checks as a web page" },
      ...folderOptions,
    },
    load: () => import("./conform.ts"),
  },
  converge: {
    summary: "Refine a config's simulation, and show its errors and observed orders",
    operands: ["FILE"],
    options: {
      in: { value: "time|space|both", summary: "What each level halves: the step, the cells' width, or both" },
      levels: { value: "N", summary: "Make this many runs, of which the config is the coarsest (default 4)" },
      norm: { value: "rms|max", summary: "Measure errors by their root mean square (default) or their maximum" },
      scheme: { value: "ID", summary: "Use this scheme of the catalogue in place of the config's" },
      space: { value: "NAME", summary: "Run the scheme on this space" },
      ...folderOptions,
    },
    load: () => import("./converge.ts"),
  },
  new: {
    summary: "Write a config to start from, or the package of a plugin",
    operands: ["flow|scheme|plugin", "NAME"],
    options: {
      kind: { value: "KIND", summary: "Of a plugin: space, operator, poisson, integrator, stabilizer or stage" },
    },
    load: () => import("./new.ts"),
  },
  compare: {
    summary: "Run a config's flow under several schemes, and show their errors, costs and fields side by side",
    operands: ["FILE"],
    options: {
      scheme: {
        value: "ID[@SPACE]",
        repeats: true,
        summary: "A scheme of the catalogue or of a file; give it for each",
      },
      reference: {
        value: "ID[@SPACE]|none",
        summary: "Without an exact solution, errors are against this on a finer grid (default: the first scheme)",
      },
      coarser: { value: "N", summary: "Also run on this many coarser grids (default 2 on a box)" },
      finer: { value: "N", summary: "Also run on this many finer grids (default 1 on a mesh)" },
      ...folderOptions,
    },
    load: () => import("./compare.ts"),
  },
  analyze: {
    summary: "Find a scheme's modes, largest stable step and boundary layer, and a flow's spectra",
    operands: ["ID|FILE"],
    options: {
      scheme: { value: "ID", summary: "Use this scheme of the catalogue in place of the config's" },
      space: { value: "NAME", summary: "Run the scheme on this space" },
      dt: { value: "STEP", summary: "Linearize a step of this size, not the run's own" },
      vectors: { value: "N", summary: "Search for modes with this many Krylov vectors (default 120)" },
      ...folderOptions,
    },
    load: () => import("./analyze.ts"),
  },
  playground: {
    summary: "Serve an editor in which flows run live, in the browser",
    operands: [],
    options: {
      port: { value: "N", summary: "Listen on this port of 127.0.0.1 (default 4680 if it is free; 0 takes any)" },
      export: { value: "DIR", summary: "Write the site to this folder, for a static host, and serve nothing" },
      overwrite: { summary: "Replace the site that --export already holds" },
    },
    load: () => import("./playground.ts"),
  },
}
