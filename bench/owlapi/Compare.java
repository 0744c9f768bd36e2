import java.io.File;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.*;
import org.semanticweb.owlapi.model.*;

/**
 * Compare REFERENCE FILE... loads the files with the OWL API. For each FILE it prints a line with three fields:
 * how its logical axioms differ from those of REFERENCE, how its rules and annotations differ from those of
 * the first FILE, and an example. The format of a file is the one that its extension names.
 * Whatever uses one of the IRIs in the system property "skip" is not compared.
 */
public class Compare {
    static final List<String> SKIP = List.of(System.getProperty("skip", "").split(" "));

    public static void main(String[] args) throws Exception {
        Set<Object> logical = logical(load(args[0])), rest = null;
        for (String path : List.of(args).subList(1, args.length)) {
            try {
                OWLOntology ontology = load(path);
                Set<Object> own = rest(ontology);
                rest = rest == null ? own : rest;
                Set<Object> wanted = path.endsWith(".omn") ? asManchester(logical) : logical;
                List<String> inLogic = difference(wanted, logical(ontology)), inRest = difference(rest, own);
                String example = Stream.concat(inLogic.stream(), inRest.stream()).findFirst().orElse("");
                System.out.println(inLogic.size() + "\t" + inRest.size() + "\t" + oneLine(example));
            } catch (OWLOntologyCreationException | RuntimeException e) {
                System.out.println("unreadable\t\t" + oneLine(e.toString()));
            }
        }
    }

    static OWLOntology load(String path) throws OWLOntologyCreationException {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        // Imports are looked for in a file that does not exist, and so never on the network.
        manager.getIRIMappers().add(iri -> IRI.create(new File(path + ".missing")));
        OWLOntologyLoaderConfiguration config = new OWLOntologyLoaderConfiguration()
            .setMissingImportHandlingStrategy(MissingImportHandlingStrategy.SILENT);
        File file = new File(path);
        return manager.loadOntologyFromOntologyDocument(path.endsWith(".gz")
            ? new GZipFileDocumentSource(file, IRI.create(file), formatOf(path), null)
            : new FileDocumentSource(file, formatOf(path)), config);
    }

    static OWLDocumentFormat formatOf(String path) {
        switch (path.substring(path.lastIndexOf('.') + 1)) {
            case "owx": return new OWLXMLDocumentFormat();
            case "rdf": return new RDFXMLDocumentFormat();
            case "ttl": return new RioTurtleDocumentFormat();
            case "nt": return new NTriplesDocumentFormat();
            case "omn": return new ManchesterSyntaxDocumentFormat();
            case "obo": return new OBODocumentFormat();
            default: return new FunctionalSyntaxDocumentFormat();
        }
    }

    static boolean isLogical(OWLAxiom axiom) {
        return axiom.isLogicalAxiom() && !axiom.isOfType(AxiomType.SWRL_RULE);
    }

    static Set<Object> logical(OWLOntology ontology) {
        return keys(ontology.axioms().filter(Compare::isLogical).map(axiom -> axiom.getAxiomWithoutAnnotations()));
    }

    /** Manchester syntax has no frame for "C SubClassOf D" where neither is a name, so an export says "C EquivalentTo C and D". */
    static Set<Object> asManchester(Set<Object> keys) {
        OWLDataFactory factory = OWLManager.getOWLDataFactory();
        Set<Object> rewritten = new HashSet<>();
        for (Object key : keys) {
            if (key instanceof OWLSubClassOfAxiom axiom && axiom.isGCI() && axiom.getSuperClass().isAnonymous()) {
                OWLClassExpression sub = axiom.getSubClass();
                key = factory.getOWLEquivalentClassesAxiom(sub, factory.getOWLObjectIntersectionOf(sub, axiom.getSuperClass()));
            }
            rewritten.add(key);
        }
        return rewritten;
    }

    /** Declarations are left out, since RDF needs some that other formats do not. */
    static Set<Object> rest(OWLOntology ontology) {
        return keys(Stream.concat(ontology.annotations(), ontology.axioms()
            .filter(axiom -> axiom.isAnnotated() || !isLogical(axiom) && !axiom.isOfType(AxiomType.DECLARATION))));
    }

    /** The OWL API numbers anonymous individuals anew at each load, so what has one is compared as text. */
    static Set<Object> keys(Stream<? extends OWLObject> objects) {
        Set<Object> keys = new HashSet<>();
        objects.filter(object -> object.signature().noneMatch(entity -> SKIP.contains(entity.toStringID()))).forEach(object -> keys.add(
            object.anonymousIndividuals().findAny().isPresent() ? object.toString().replaceAll("_:[\\w-]+", "_:") : object));
        return keys;
    }

    static List<String> difference(Set<Object> want, Set<Object> got) {
        return Stream.concat(
            want.stream().filter(key -> !got.contains(key)).map(key -> "missing " + key).sorted(),
            got.stream().filter(key -> !want.contains(key)).map(key -> "extra " + key).sorted()).toList();
    }

    static String oneLine(String text) {
        text = text.replaceAll("\\s+", " ");
        return text.substring(0, Math.min(text.length(), 600));
    }
}
