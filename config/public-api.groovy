// SPDX-License-Identifier: Apache-2.0
// japicmp leaves out a class that is marked internal, but not the classes nested in it.
def outermost = { it.fullyQualifiedName.tokenize('$').first() }
def promised = jApiClasses
    .findAll { it.fullyQualifiedName == outermost(it) }
    .findAll { it.accessModifier.valueOld == 'PUBLIC' }
    .collect(outermost)
jApiClasses.removeAll { !(outermost(it) in promised) }
return jApiClasses
