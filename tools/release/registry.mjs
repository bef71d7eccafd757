// A registry on loopback that knows of no other. What the packages depend on is copied into it from node_modules.

import { createHash, randomUUID } from "node:crypto"
import { once } from "node:events"
import { existsSync, mkdirSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { installTools, packageFolders, readJson, root } from "./common.mjs"

async function put(url, body, token) {
  const headers = { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) }
  const response = await fetch(url, { method: "PUT", headers, body: JSON.stringify(body) })
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${await response.text()}`)
  return response.json()
}

/** The folder where Node finds a package, if it is installed in the checkout. */
function locate(name, from) {
  const folder = join(from, "node_modules", name)
  if (existsSync(join(folder, "package.json"))) return folder
  return join(from, "/") === root ? undefined : locate(name, dirname(from))
}

/** The folders of the named packages, of what Leray's packages need from others, and of all that those need. */
function neededFolders(names) {
  const found = new Map()
  function visit(needs, from) {
    for (const name of needs.filter((it) => !it.startsWith("@leray/"))) {
      const folder = locate(name, from)
      if (!folder) continue
      const key = `${name}@${readJson(folder, "package.json").version}`
      if (found.has(key)) continue
      found.set(key, folder)
      visitNeedsOf(folder)
    }
  }
  function visitNeedsOf(folder) {
    const manifest = readJson(folder, "package.json")
    const peers = Object.keys(manifest.peerDependencies ?? {})
    const required = peers.filter((name) => !manifest.peerDependenciesMeta?.[name]?.optional)
    visit([...Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }), ...required], folder)
  }
  visit(names, root)
  for (const folder of [".", ...packageFolders]) visitNeedsOf(join(root, folder))
  return [...found.values()]
}

/** Publishes an installed package as it lies. `npm publish` would take a second or more for each. */
async function upload(folder, url, token) {
  const { create } = await import("tar")
  const filter = (path) => !path.startsWith("./node_modules")
  const bytes = create({ cwd: folder, prefix: "package", gzip: { level: 1 }, sync: true, filter }, ["."]).read()
  const manifest = readJson(folder, "package.json")
  const { name, version } = manifest
  const file = `${name.split("/").at(-1)}-${version}.tgz`
  const dist = { tarball: `${url}${name}/-/${file}`, shasum: createHash("sha1").update(bytes).digest("hex") }
  const document = {
    name,
    "dist-tags": { latest: version },
    versions: { [version]: { ...manifest, dist } },
    _attachments: { [file]: { data: bytes.toString("base64"), length: bytes.length } },
  }
  await put(`${url}${name.replace("/", "%2f")}`, document, token)
}

/** An environment in which npm knows only this registry, and has none of the user's settings, tokens or cache. */
function environment(folder, url, token) {
  writeFileSync(join(folder, "npmrc"), `${url.slice("http:".length)}:_authToken=${token}\n`)
  writeFileSync(join(folder, "global-npmrc"), "")
  const settings = {
    registry: url,
    userconfig: join(folder, "npmrc"),
    globalconfig: join(folder, "global-npmrc"),
    cache: join(folder, "cache"),
    noproxy: "127.0.0.1",
    audit: "false",
    fund: "false",
    update_notifier: "false",
  }
  return Object.fromEntries([
    ...Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_PATH$|NODE_ENV$|VITEST)/i.test(name)),
    ...Object.entries(settings).map(([name, value]) => [`npm_config_${name}`, value]),
  ])
}

/**
 * Starts verdaccio with its storage in `folder`. `extra` names installed packages that it is to hold besides Leray's
 * dependencies. Gives its `url`, the `env` for npm, and `stop`.
 */
export async function startRegistry(folder, extra = []) {
  await installTools()
  const { runServer } = await import("verdaccio")
  mkdirSync(folder, { recursive: true })
  const app = await runServer({
    configPath: join(folder, "config.yaml"),
    storage: join(folder, "storage"),
    auth: { htpasswd: { file: join(folder, "htpasswd") } },
    uplinks: {},
    packages: { "**": { access: "$all", publish: "$authenticated" } },
    max_body_size: "200mb",
    web: { enable: false },
    log: { type: "stdout", level: "fatal" },
  })
  const server = app.listen(0, "127.0.0.1")
  // Packing blocks this process, and a connection that timed out meanwhile would be reset under the next upload.
  server.keepAliveTimeout = 0
  await once(server, "listening")
  const url = `http://127.0.0.1:${server.address().port}/`
  function stop() {
    server.close()
    server.closeAllConnections()
  }
  try {
    const { token } = await put(`${url}-/user/org.couchdb.user:trial`, { name: "trial", password: randomUUID() })
    for (const needed of neededFolders(extra)) await upload(needed, url, token)
    return { url, env: environment(folder, url, token), stop }
  } catch (error) {
    stop()
    throw error
  }
}
