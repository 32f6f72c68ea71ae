// Shared by the loader, which needs it before the bundle is loaded, and by the bundle.
const os = require("node:os");
const path = require("node:path");

exports.nimtsHome = () => {
  const { NIMTS_HOME, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (NIMTS_HOME) return path.resolve(NIMTS_HOME);
  if (process.platform === "win32") return path.join(LOCALAPPDATA || path.join(os.homedir(), "AppData/Local"), "nimts");
  return path.join(XDG_CACHE_HOME || path.join(os.homedir(), ".cache"), "nimts");
};
