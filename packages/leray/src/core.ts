// The contracts, with the helpers that plugins are written with.

export * from "@leray/core"
