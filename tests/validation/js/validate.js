// node validate.js SHAPES.ttl DATA.ttl prints [focus node, source shape] for each result, as JSON.
import { readFileSync } from 'node:fs'
import factory from '@rdfjs/data-model'
import datasets from '@rdfjs/dataset'
import { Parser } from 'n3'
import { Validator } from 'shacl-engine'
import { validations } from 'shacl-engine/sparql.js'

const read = path => datasets.dataset(new Parser({ factory }).parse(readFileSync(path, 'utf8')))
const [shapes, dataset] = process.argv.slice(2).map(read)
const report = await new Validator(shapes, { factory, validations }).validate({ dataset })
const pairs = report.results.map(result => [result.focusNode.value, result.shape.ptr.value])
console.log(JSON.stringify(pairs))
