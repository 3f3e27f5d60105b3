// Answers questions with HermiT, so that one virtual machine serves many thousands.
// A line that starts with "Prefix" is a document, whose one axiom gets the next number. Any other line holds a task and
// the numbers of an ontology's axioms. The reply is the reason why there is no answer, or "answer" and then
//   for "consistent": "true" or "false";
//   for "taxonomy": pairs of a class or individual and a class above it.

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.coode.owlapi.functionalparser.OWLFunctionalSyntaxOWLParser;
import org.semanticweb.HermiT.Configuration;
import org.semanticweb.HermiT.Reasoner;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;

public class HermitServer {
  private static final OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
  private static final List<Set<OWLAxiom>> numbered = new ArrayList<>();
  private static final long PATIENCE_NANOSECONDS = 400_000_000L;
  private static volatile Reasoner running;

  // HermiT's own time limit would start a thread for each question, which costs more than most answers.
  // Processor time is counted, so that a busy machine gives up no sooner.
  private static void interruptSlowQuestions(long worker) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    try {
      long since = 0;
      for (Reasoner seen = null; ; Thread.sleep(50)) {
        Reasoner now = running;
        long used = threads.getThreadCpuTime(worker);
        if (now != seen) since = used;
        if (now != null && used - since > PATIENCE_NANOSECONDS) now.interrupt();
        seen = now;
      }
    } catch (InterruptedException ended) {
      Thread.currentThread().interrupt();
    }
  }

  private static void read(String document) throws Exception {
    OWLOntology ontology = manager.createOntology();
    new OWLFunctionalSyntaxOWLParser().parse(new StringDocumentSource(document), ontology);
    numbered.add(ontology.getAxioms());
    manager.removeOntology(ontology);
  }

  private static void addPairs(StringBuilder pairs, OWLEntity below, Set<OWLClass> above) {
    for (OWLClass name : above) pairs.append(below.getIRI()).append(' ').append(name.getIRI()).append(' ');
  }

  private static String taxonomy(Reasoner reasoner, OWLOntology ontology) {
    StringBuilder pairs = new StringBuilder();
    Set<OWLClass> classes = new HashSet<>(ontology.getClassesInSignature());
    classes.add(manager.getOWLDataFactory().getOWLThing());
    for (OWLClass name : classes) {
      addPairs(pairs, name, reasoner.getEquivalentClasses(name).getEntities());
      addPairs(pairs, name, reasoner.getSuperClasses(name, true).getFlattened());
    }
    for (OWLNamedIndividual individual : ontology.getIndividualsInSignature()) {
      addPairs(pairs, individual, reasoner.getTypes(individual, false).getFlattened());
    }
    return pairs.toString();
  }

  private static String answer(String[] words) throws Exception {
    Set<OWLAxiom> axioms = new HashSet<>();
    for (int at = 1; at < words.length; ++at) axioms.addAll(numbered.get(Integer.parseInt(words[at])));
    OWLOntology ontology = manager.createOntology(axioms);
    try {
      running = new Reasoner(new Configuration(), ontology);
      return "answer " + (words[0].equals("taxonomy") ? taxonomy(running, ontology) : running.isConsistent());
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
      return failure.toString().replace('\n', ' ');
    } finally {
      if (running != null) running.dispose();
      running = null;
      manager.removeOntology(ontology);
    }
  }

  public static void main(String[] arguments) throws Exception {
    long worker = Thread.currentThread().getId();
    Thread watchdog = new Thread(() -> interruptSlowQuestions(worker));
    watchdog.setDaemon(true);
    watchdog.start();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      if (line.startsWith("Prefix")) {
        read(line);
      } else {
        System.out.println(answer(line.split(" ")));
      }
    }
  }
}
