const { configs } = require("@eslint/js");

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "srcdoc"];

module.exports = [
    configs.recommended,
    {
        rules: {
            "no-undef": "off", // the type checker knows the browser's names, and does this better
            "no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
            "no-restricted-properties": [
                "error",
                ...markup.map((property) => ({ property, message: "Text from the bus must stay text; use el()." })),
            ],
            "no-eval": "error",
            "no-var": "error",
            "prefer-const": "error",
            eqeqeq: "error",
            "max-len": ["error", 120],
            "max-lines-per-function": ["error", 90],
        },
    },
];
