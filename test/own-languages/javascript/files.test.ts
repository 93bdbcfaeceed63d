import { testLikeNode } from "./like-node.js";

const FS = `const fs = require("fs"), { log } = console, file = process.argv[2];`;

testLikeNode({
  "reading a file": `${FS} log(fs.readFileSync(file), fs.readFileSync(file, "UTF-8"), fs.readFileSync("./" + file, { encoding: "latin1" }), fs.readFileSync(file) + "")`,
  "reading with a callback and a promise": `${FS} fs.readFile(file, "utf8", async (error, text) => log(error, text, await fs.promises.readFile(file), await require("util").promisify(fs.readFile)(file, "hex")))`,
  errors: `${FS} for (const work of [() => fs.readFileSync("none"), () => fs.readFileSync("."), () => fs.statSync("none"), () => fs.readdirSync(file), () => fs.mkdirSync(file), () => fs.accessSync("none"), () => fs.writeFileSync("a/b", ""), () => fs.renameSync("x", "y"), () => fs.readFileSync(), () => fs.readFileSync(""), () => fs.writeFileSync(file, "", { flag: "wx" })])
    try { work() } catch ({ message, code, errno, syscall }) { log(message, code, errno, syscall) }`,
  "errors with a callback and a promise": `${FS} fs.readFile("none", (error) => { log(error.code); fs.promises.access("none").catch((error) => log(error.code)) })`,
  "looking at a file": `${FS} log(fs.existsSync(file), fs.existsSync("none"), fs.existsSync(), fs.statSync(file).size, fs.lstatSync(file).isFile(), fs.statSync(".").isDirectory(), fs.statSync("none", { throwIfNoEntry: false }), fs.realpathSync(file) === require("path").resolve(file)); fs.access(file, fs.constants.R_OK, (error) => { log(error); fs.exists(file, log) })`,
  writing: `${FS} fs.writeFileSync("a", "é"); fs.appendFileSync("a", Buffer.from([1])); fs.copyFileSync("a", "b"); fs.renameSync("b", "c"); fs.unlinkSync("a"); fs.truncateSync("c", 4); log(fs.readFileSync("c"), fs.existsSync("a"))`,
  folders: `${FS} fs.mkdirSync("d/e", { recursive: true }); fs.writeFileSync("d/e/f", ""); fs.writeFileSync("d/a", ""); log(fs.readdirSync("d"), fs.readdirSync("d", { recursive: true }).sort(), fs.readdirSync("d", { withFileTypes: true }).map((each) => [each.name, each.isFile()]));
    process.chdir("d"); log(fs.existsSync("a"), fs.existsSync("../" + file)); process.chdir(".."); fs.rmSync("d", { recursive: true }); log(fs.existsSync("d"))`,
  "a long listing": `${FS} fs.mkdirSync("d"); for (let n = 0; n < 300; n++) fs.writeFileSync("d/file" + n, ""); log(fs.readdirSync("d").join())`,
  descriptors: `${FS} const fd = fs.openSync("a", "w+"), bytes = Buffer.alloc(6); fs.writeSync(fd, "abcdef"); fs.writeSync(fd, "X", 1); log(fs.readSync(fd, bytes, 1, 3, 0), bytes, fs.readSync(fd, bytes), fs.fstatSync(fd).size); fs.read(fd, bytes, 0, 2, 4, (...all) => { log(all); fs.closeSync(fd) })`,
  "a file handle": `${FS} fs.promises.open(file).then(async (handle) => { log(await handle.readFile("utf8")); await handle.close(); for await (const line of (await fs.promises.open(file)).readLines()) log([line]) })`,
  "a large file": `${FS} fs.writeFileSync("a", "é".repeat(100000)); log(fs.readFileSync("a", "utf8").length); fs.createReadStream("a").on("data", (piece) => log(piece.length))`,
  "streams of files": `${FS} fs.createReadStream(file, { start: 2, end: 7 }).pipe(fs.createWriteStream("a")).on("finish", () => fs.createReadStream("a", "utf8").on("data", log).on("end", () => fs.createReadStream("none").on("error", (error) => log(error.code))))`,
  "all of descriptor 0": [
    `${FS} log([fs.readFileSync(0, "utf8"), fs.readFileSync(process.stdin.fd, "utf8")])`,
    "a\nb",
  ],
  "all of /dev/stdin": [`${FS} fs.readFile("/dev/stdin", "utf8", log)`, "a\nb\n"],
  "descriptor 0 by the byte": [
    `${FS} const byte = Buffer.alloc(1); while (fs.readSync(0, byte, 0, 1, null)) log(byte[0])`,
    "é\nb",
  ],
  "/dev/stdin by the byte": [
    `${FS} const byte = new Uint8Array(1); for (let n = 0; n < 4; n++) { const fd = fs.openSync("/dev/stdin", "rs"); log(fs.readSync(fd, byte), byte[0]); fs.closeSync(fd) }`,
    "a\nb",
  ],
  "bytes to the output": `${FS} fs.writeSync(1, "é"); fs.writeSync(1, Buffer.from([255, 0])); fs.writeFileSync("/dev/stdout", "a"); process.stdout.write("ÿ", "binary"); process.stdout.write(Uint8Array.of(200)); process.stdout.write("\\0\\ud83d", () => log("written"))`,
  "the output's encoding": `process.stdout.setEncoding("utf8"); process.stdout.setDefaultEncoding("latin1"); process.stdout.write("é")`,
  "a number cannot be written": "try { process.stdout.write(1) } catch (error) { console.log(error.code) }",
  path: `const path = require("path"); console.log(path.join("a", "..", "b/"), path.parse("/a/b.c.d"), path.extname("a."), path.basename("a/b.c", ".c"), path.relative("/a/b", "/a/c"), path.normalize("a\\\\b//c"), path.posix.isAbsolute("/"), path.win32.basename("a\\\\b"), path.win32.join("a/b", "c"))`,
});
