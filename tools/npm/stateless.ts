import type { Node } from "estree";
import { parseAst } from "rollup/parseAst";

/** Whether an initializer gives the same thing each time, and not a container to be filled. */
function isConstant(node: Node | null | undefined): boolean {
  switch (node?.type) {
    case "Literal":
    case "Identifier":
    case "MemberExpression":
    case "TemplateLiteral":
    case "UnaryExpression":
    case "BinaryExpression":
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return true;
    case "ArrayExpression":
      return node.elements.length > 0 && node.elements.every(isConstant);
    case "ObjectExpression":
      return node.properties.length > 0 && node.properties.every(isConstant);
    case "Property":
      return isConstant(node.value);
    case "NewExpression":
      return node.callee.type === "Identifier" && /^(Map|RegExp|Set)$/.test(node.callee.name) &&
        isConstant(node.arguments[0]);
    default:
      return false;
  }
}

function isStatelessStatement(node: Node | null | undefined, isPublic: boolean): boolean {
  switch (node?.type) {
    case "ImportDeclaration":
    case "ExportAllDeclaration":
    case "FunctionDeclaration":
      return true;
    case "ClassDeclaration":
      return !isPublic &&
        node.body.body.every((member) => member.type === "MethodDefinition" || isField(member));
    case "ExportNamedDeclaration":
      return !node.declaration || isStatelessStatement(node.declaration, isPublic);
    case "VariableDeclaration":
      return node.kind === "const" && node.declarations.every(({ init }) => isConstant(init));
    default:
      return false;
  }
}

function isField(member: Node): boolean {
  return member.type === "PropertyDefinition" && !member.static;
}

/**
 * Whether a program could load two copies of a module and never tell. It may hold functions,
 * constant tables and, if it is private, classes. Anything else counts as state.
 */
export function isStateless(code: string, isPublic: boolean): boolean {
  return parseAst(code).body.every((node) => isStatelessStatement(node as Node, isPublic));
}
