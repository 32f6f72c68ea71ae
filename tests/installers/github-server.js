import { once } from "node:events";
import http from "node:http";
import { buffer } from "node:stream/consumers";
import { sha256 } from "../../support/files.ts";

/** The release endpoints of one repository, `owner/app`, as GitHub's documentation describes them. */
export async function startGitHub(t) {
  const github = { releases: [], assets: [], requests: [], failUploadOf: undefined };
  let nextId = 1;

  function page(items, url) {
    const [size, number] = [
      Math.min(100, url.searchParams.get("per_page") ?? 30),
      Number(url.searchParams.get("page") ?? 1),
    ];
    url.searchParams.set("page", number + 1);
    return [
      200,
      items.slice((number - 1) * size, number * size),
      number * size < items.length ? { link: `<${url}>; rel="next"` } : {},
    ];
  }

  github.addRelease = (fields) => {
    const id = nextId++;
    const upload_url = `${github.url}/uploads/repos/owner/app/releases/${id}/assets{?name,label}`;
    github.releases.unshift({ id, draft: false, upload_url, html_url: `${github.url}/release/${id}`, ...fields });
    return github.releases[0];
  };

  function upload(release, name, body) {
    if (github.assets.some((asset) => asset.release === release && asset.name === name)) {
      return [422, { message: "Validation Failed", errors: [{ resource: "ReleaseAsset", code: "already_exists" }] }];
    }
    if (name === github.failUploadOf) {
      github.assets.push({ id: nextId++, release, name, state: "starter", size: 0, digest: null });
      return [502, { message: "Bad Gateway" }];
    }
    const stored = { size: body.length, digest: `sha256:${sha256(body)}`, text: body.toString() };
    github.assets.push({ id: nextId++, release, name, state: "uploaded", ...stored });
    return [201, github.assets.at(-1)];
  }

  function answer({ method, headers }, url, body) {
    if (!/^(token|bearer) good$/i.test(headers.authorization)) return [401, { message: "Bad credentials" }];
    const id = Number(/\d+/.exec(url.pathname));
    switch (`${method} ${url.pathname.replace("/repos/owner/app", "").replace(/\d+/, "ID")}`) {
      case "GET /releases":
        return page(github.releases, url);
      case "POST /releases":
        return [201, github.addRelease(JSON.parse(body))];
      case "PATCH /releases/ID":
        return [
          200,
          Object.assign(
            github.releases.find((release) => release.id === id),
            JSON.parse(body),
          ),
        ];
      case "GET /releases/ID/assets":
        return page(
          github.assets.filter((asset) => asset.release === id),
          url,
        );
      case "DELETE /releases/assets/ID":
        github.assets = github.assets.filter((asset) => asset.id !== id);
        return [204];
      case "POST /uploads/releases/ID/assets":
        return headers["content-length"]
          ? upload(id, url.searchParams.get("name"), body)
          : [400, { message: "Bad Content-Length" }];
      default:
        return [404, { message: "Not Found" }];
    }
  }

  const server = http.createServer(async (request, response) => {
    github.requests.push(request.method);
    const [status, content, headers] = answer(request, new URL(request.url, github.url), await buffer(request));
    response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(content));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.teardown(() => server.close());
  github.url = `http://127.0.0.1:${server.address().port}`;
  return github;
}
