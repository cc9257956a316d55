/** The layers of `src`. `npm run lint` holds them. */

/** A folder of `shared` imports only from those before it. */
const SHARED = [
  "theme",
  "api",
  "numbers",
  "ui",
  "charts",
  "model",
  "project",
  "people",
  "editing",
  "runs",
  "results",
  "report",
  "diagram",
];

const forbid = (name, comment, from, to) => ({ name, comment, severity: "error", from, to });

module.exports = {
  forbidden: [
    forbid(
      "features-apart",
      "No feature imports another. Let app/pages pass the component in, or move what both need to shared.",
      { path: "^src/features/([^/]+)/" },
      { path: "^src/", pathNot: "^src/(shared|features/$1)/" },
    ),
    ...SHARED.map((folder, index) =>
      forbid(
        `shared-${folder}`,
        `shared/${folder} imports only from itself and the folders before it in SHARED.`,
        { path: `^src/shared/${folder}/` },
        { path: "^src/", pathNot: `^src/shared/(${SHARED.slice(0, index + 1).join("|")})/` },
      ),
    ),
    forbid(
      "known-folders",
      "Code lives in app, in a feature, or in a folder that SHARED lists.",
      { path: "^src/" },
      { path: "^src/", pathNot: `^src/(app|features/[^/]+|shared/(${SHARED.join("|")}))/` },
    ),
    forbid(
      "not-from-parent",
      "A folder does not import the files beside it, since those put it to use.",
      { path: "^(src/.+)/[^/]+/[^/]+$" },
      { path: "^$1/[^/]+$" },
    ),
    {
      ...forbid(
        "folders-one-way",
        "No folders import each other, even by way of a third.",
        {},
        { circular: true },
      ),
      scope: "folder",
    },
  ],
  options: { includeOnly: "^src/", tsPreCompilationDeps: true, skipAnalysisNotInRules: true },
};
