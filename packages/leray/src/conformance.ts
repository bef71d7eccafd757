export * from "@leray/conformance"
