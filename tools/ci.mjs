// Runs every check, also after one has failed, and ends on the line `N passed, N failed`. The first number counts
// tests. The second counts tests that failed or were skipped, and steps that failed without such a test.

import { spawnSync } from "node:child_process"
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"

process.chdir(fileURLToPath(new URL("..", import.meta.url)))

const reports = mkdtempSync(join(tmpdir(), "leray-ci-"))
const failures = []
let passed = 0

function succeeds(script, ...args) {
  console.log(`\n── npm run ${script}`)
  const env = { ...process.env, CI: "true" }
  return spawnSync("npm", ["run", "--silent", script, "--", ...args], { stdio: "inherit", env }).status === 0
}

function check(script, ...args) {
  if (!succeeds(script, ...args)) failures.push(`npm run ${script}`)
}

function runTests(script) {
  const report = join(reports, `${script.replace(":", "-")}.json`)
  const ok = succeeds(script, "--reporter=default", "--reporter=json", `--outputFile.json=${report}`)
  const files = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")).testResults : []
  const tests = files.flatMap((file) => file.assertionResults)
  const bad = tests.filter(({ status }) => status !== "passed")
  passed += tests.length - bad.length
  failures.push(...bad.map(({ fullName, status }) => `${fullName} (${status})`))
  if (bad.length === 0 && (!ok || tests.length === 0)) failures.push(`npm run ${script}`)
}

/** The programs that the full tier needs, each with its Debian packages. */
const programs = { mpirun: ["openmpi-bin", "libopenmpi-dev"], chromium: ["chromium"] }

function installPrograms() {
  const isMissing = (program) => spawnSync(program, ["--version"]).error !== undefined
  const packages = Object.keys(programs)
    .filter(isMissing)
    .flatMap((program) => programs[program])
  if (packages.length === 0) return
  console.log(`\n── apt-get install ${packages.join(" ")}`)
  const apt = [...(process.getuid?.() === 0 ? [] : ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
  for (const args of [["update"], ["install", "--yes", "--no-install-recommends", ...packages]]) {
    const { status } = spawnSync(apt[0], [...apt.slice(1), ...args], { stdio: ["ignore", "ignore", "inherit"] })
    if (status !== 0) failures.push(`apt-get ${args.join(" ")}`)
  }
}

check("prepare")
if (failures.length === 0) {
  for (const script of ["lint", "format:check", "typecheck", "layers"]) check(script)
  for (const script of ["api", "catalogue"]) check(script, "--check")
  runTests("test")
  installPrograms()
  runTests("test:full")
}
rmSync(reports, { recursive: true })

console.log(failures.map((failure) => `\nFailed: ${failure}`).join(""))
console.log(`${passed} passed, ${failures.length} failed`)
process.exitCode = failures.length > 0 ? 1 : 0
