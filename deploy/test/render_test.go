package test

import (
	"path/filepath"
	"testing"

	apps "k8s.io/api/apps/v1"
	autoscaling "k8s.io/api/autoscaling/v2"
	batch "k8s.io/api/batch/v1"
	core "k8s.io/api/core/v1"
	networking "k8s.io/api/networking/v1"
	meta "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer"
	"sigs.k8s.io/kustomize/api/krusty"
	"sigs.k8s.io/kustomize/kyaml/filesys"
)

// render does what kubectl kustomize does, and refuses unknown, repeated and
// mistyped fields as an API server does.
func render(t *testing.T, dir string) (objects []runtime.Object) {
	t.Helper()
	scheme := runtime.NewScheme()
	groups := runtime.NewSchemeBuilder(apps.AddToScheme, autoscaling.AddToScheme, batch.AddToScheme, core.AddToScheme, networking.AddToScheme)
	check(t, groups.AddToScheme(scheme))
	decoder := serializer.NewCodecFactory(scheme, serializer.EnableStrict).UniversalDeserializer()

	resources, err := krusty.MakeKustomizer(krusty.MakeDefaultOptions()).Run(filesys.MakeFsOnDisk(), dir)
	check(t, err)
	for _, resource := range resources.Resources() {
		text, err := resource.AsYAML()
		check(t, err)
		object, _, err := decoder.Decode(text, nil, nil)
		if err != nil {
			t.Fatalf("%s: %v", resource.CurId(), err)
		}
		objects = append(objects, object)
	}
	return objects
}

// manifests are all that docs/deploy.md has the user apply.
type manifests struct {
	dir     string
	objects []runtime.Object

	coordinator *apps.StatefulSet
	workers     *apps.Deployment
	job         *batch.Job
	service     *core.Service
}

func renderAll(t *testing.T) *manifests {
	t.Helper()
	m := &manifests{dir: withSecrets(t)}
	for _, part := range []string{"secrets", ".", "job"} {
		m.objects = append(m.objects, render(t, filepath.Join(m.dir, part))...)
	}
	m.coordinator = named[*apps.StatefulSet](t, m, "colonnade-coordinator")
	m.workers = named[*apps.Deployment](t, m, "colonnade-worker")
	m.job = named[*batch.Job](t, m, "colonnade-example")
	m.service = named[*core.Service](t, m, "colonnade")
	return m
}

func named[T meta.Object](t *testing.T, m *manifests, name string) (object T) {
	t.Helper()
	for _, candidate := range m.objects {
		if object, ok := candidate.(T); ok && object.GetName() == name {
			return object
		}
	}
	t.Fatalf("there is no %T named %q", object, name)
	return object
}

// pods returns the pod templates by the names of their containers.
func (m *manifests) pods() map[string]*core.PodTemplateSpec {
	pods := map[string]*core.PodTemplateSpec{}
	for _, pod := range []*core.PodTemplateSpec{&m.coordinator.Spec.Template, &m.workers.Spec.Template, &m.job.Spec.Template} {
		pods[pod.Spec.Containers[0].Name] = pod
	}
	return pods
}

func selects(t *testing.T, s *meta.LabelSelector, podLabels map[string]string) bool {
	t.Helper()
	selector, err := meta.LabelSelectorAsSelector(s)
	check(t, err)
	return selector.Matches(labels.Set(podLabels))
}
