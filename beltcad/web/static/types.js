/** What the server sends. Lengths are in millimetres, and all that is shown is text already. */

/**
 * @typedef {[number, number]} XY
 * @typedef {"mm" | "in"} Units
 *
 * @typedef {object} Field
 * @property {string} table
 * @property {string} name
 * @property {string} group
 * @property {string} label
 * @property {string} help
 * @property {"text" | "number" | "numbers" | "words" | "lines" | "choice"} kind
 * @property {Record<Units, string>} units
 * @property {Record<Units, string>} default
 * @property {string[]} options
 * @property {string[]} suggestions
 *
 * @typedef {object} Wheel
 * @property {string} name
 * @property {XY} at
 * @property {number} radius_mm
 * @property {number[]} steps_mm the radii of its other steps
 * @property {number | null} teeth
 * @property {"driver" | "driven" | "idler"} role
 * @property {string} words
 *
 * @typedef {object} Running a wheel under one load
 * @property {string | null} speed
 * @property {"cw" | "ccw" | null} turns
 * @property {{n: number, deg: number, words: string} | null} load
 *
 * @typedef {object} Scene
 * @property {Wheel[]} wheels
 * @property {string} belt an SVG path, in which Y points down
 * @property {number} belt_mm its thickness
 * @property {XY[][]} spans the ends of each
 * @property {boolean} fits
 * @property {string | null} track
 * @property {[XY, XY] | null} arm
 * @property {{kind: string, index: number, at: XY}[]} handles
 * @property {string | null} centres
 * @property {Obstacle[]} obstacles
 * @property {Record<number | "duty", Loads>} loads those of the result, and of each case by its place in the spec
 * @property {(({at: XY} | {index: number}) & {words: string})[]} troubles each at a point or on a wheel
 *
 * @typedef {[XY, XY]} Box its lower left and upper right corners
 * @typedef {{wheels: Running[], spans: {words: string, share: number}[], words: string}} Loads
 *
 * @typedef {object} Obstacle
 * @property {string} name
 * @property {string} path
 * @property {XY} at the point by which it is moved
 * @property {XY[]} corners by which it is reshaped
 * @property {Box} box
 * @property {XY} near its point that is nearest to the drive
 * @property {XY[] | null} gap from there to the drive
 * @property {string} words
 * @property {boolean} bad
 *
 * @typedef {{what: string, which: number, name: string, z_mm: number, words: string, boxes: number[][]}} OnShaft
 * @typedef {object} SideView each of its boxes is [from z, to z, radius]
 * @property {number[][]} lands
 * @property {OnShaft[]} grips
 * @property {{kind: string, ends_mm: XY}[]} walls
 * @property {{points: XY[], words: string} | null} moments
 * @property {string[][][]} tables
 *
 * @typedef {object} Supply
 * @property {string} name of the pulley
 * @property {number} stage
 * @property {number} index
 * @property {string} where what stands before its keys
 * @property {boolean | null} buys null where there is no choice
 * @property {string} words
 * @property {boolean} takes_shaft
 * @property {boolean} drives
 *
 * @typedef {object} Machine
 * @property {string | null} frame changes with its drawing
 * @property {boolean} plate
 * @property {boolean} guard
 * @property {Record<"obstacle" | "case" | "shaft", string[]>} names
 * @property {Supply[]} pulleys
 * @property {string[][]} cases a table
 * @property {{kind: string, path: string, box: Box}[]} around
 * @property {(SideView | null)[]} shafts
 * @property {{title: string, rows: [string, string][]}[]} folds of the results
 *
 * @typedef {{at: XY, name: string, index: number}} Mark
 * @typedef {{label: string, value: string, detail: string, bad: boolean}} Tile
 * @typedef {{name: string, length_mm: number, centres: string, margin: string, doubt: string}} Neighbour
 *
 * @typedef {object} Finding
 * @property {"failed" | "warning"} status
 * @property {string | null} code
 * @property {string} subject
 * @property {string} message
 * @property {string | null} key
 * @property {{action: import("./store.js").Action, words: string} | null} cure
 *
 * @typedef {object} Stage
 * @property {string} prefix of the paths of its keys
 * @property {string[]} pulleys
 * @property {{duty: string[], belt: string[], pulleys: string[][]}} main the fields that are not folded away
 * @property {Scene | null} scene
 * @property {Tile[]} tiles
 * @property {[string, string][]} rows
 * @property {Neighbour[]} neighbours
 * @property {string[]} notes
 * @property {{index: number, kind: string} | null} take_up
 * @property {boolean} gives_belt whether the spec gives the belt's length
 * @property {boolean} is_open
 * @property {boolean} is_geared whether it has several speeds
 *
 * @typedef {object} State
 * @property {string} text
 * @property {boolean} readable whether the text is TOML
 * @property {string} name
 * @property {"drive" | "pulley" | "train"} kind
 * @property {Units} units
 * @property {"ok" | "warning" | "failed" | "wrong"} status
 * @property {Finding[]} findings
 * @property {Record<string, string>} given
 * @property {Record<string, {text: string, fix: boolean}>} chosen
 * @property {Stage[]} stages
 * @property {string[][]} table
 * @property {string | null} train its ratio and speeds
 * @property {Machine} machine
 * @property {boolean} has_parts
 * @property {boolean} overloaded
 *
 * @typedef {{name: string, about: string, text: string}} Example
 * @typedef {{words: string, share: number}} Progress
 */

export {};
