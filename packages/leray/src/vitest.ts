export * from "@leray/conformance/vitest"
