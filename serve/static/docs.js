// The OpenAPI description as a page.

import { complain, element, find } from "./dom.js";

const EXAMPLES = {
  "/v1/extract": (url) => `curl -F file=@paper.pdf '${url}?format=bibtex'`,
  "/v1/parse": (url) =>
    `curl --json '{"strings": ["Colvane, H. (1998). The Toll House Bell."]}' ${url}`,
  "/api/processReferences": (url) => `curl -F input=@paper.pdf ${url}`,
  "/api/processCitation": (url) =>
    `curl -d 'citations=Colvane, H. (1998). The Toll House Bell.' ${url}`,
};

/** Text in which backticks mark code. */
const prose = (text = "") =>
  text.split("`").map((part, i) => (i % 2 ? element("code", {}, [part]) : part));

const named = (schema) => schema.$ref?.split("/").at(-1);

function typeOf(schema) {
  if (schema.$ref) return [element("a", { href: `#${named(schema)}` }, [named(schema)])];
  if (schema.anyOf) return typeOf(schema.anyOf[0]); // the other is null, and is left out
  if (schema.items) return ["list of ", ...typeOf(schema.items)];
  if (schema.format === "binary" || schema.contentMediaType) return ["file"];
  return [schema.enum?.join(" | ") ?? String(schema.const ?? schema.type)];
}

function table(heading, rows) {
  const cells = rows.flatMap(([name, parts]) => [
    element("dt", {}, [name]),
    element("dd", {}, parts),
  ]);
  return rows.length ? [element("h4", {}, [heading]), element("dl", {}, cells)] : [];
}

const described = (schema) => [
  ...typeOf(schema),
  schema.description ? ". " : "",
  ...prose(schema.description),
];

const properties = (schema) =>
  Object.entries(schema.properties ?? {}).map(([name, each]) => [name, described(each)]);

function route(path, methods, schemas) {
  const { description, parameters = [], requestBody, responses } = Object.values(methods)[0];
  const bodies = Object.entries(requestBody?.content ?? {}).flatMap(([type, { schema }]) =>
    table(`Body: ${type}`, properties(schemas[named(schema)] ?? schema)),
  );
  const answers = Object.entries(responses).map(([status, answer]) => {
    const schema = answer.content?.["application/json"]?.schema;
    return [status, [...prose(answer.description), " ", ...(schema?.$ref ? typeOf(schema) : [])]];
  });
  return element("section", {}, [
    element("h3", {}, [`${Object.keys(methods).join(", ").toUpperCase()} ${path}`]),
    element("p", {}, prose(description)),
    path in EXAMPLES ? element("pre", {}, [EXAMPLES[path](new URL(`.${path}`, location))]) : "",
    ...table(
      "Query",
      parameters.map(({ name, schema }) => [name, described(schema)]),
    ),
    ...bodies,
    ...table("Answers", answers),
  ]);
}

const type = ([name, schema]) =>
  element("section", { id: name }, [
    element("h3", {}, [name]),
    ...(schema.enum ? [element("p", {}, described(schema))] : table("Keys", properties(schema))),
  ]);

async function show() {
  const { info, paths, components } = await (await fetch("openapi.json")).json();
  find("main").append(
    element("p", {}, [`${info.summary} Version ${info.version}.`]),
    element("h2", {}, ["Routes"]),
    ...Object.entries(paths).map(([path, methods]) => route(path, methods, components.schemas)),
    element("h2", {}, ["Types"]),
    ...Object.entries(components.schemas)
      .filter(([name]) => !name.startsWith("Body_"))
      .map(type),
  );
}

show().catch(complain);
